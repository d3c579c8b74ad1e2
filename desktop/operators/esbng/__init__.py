"""ESB National Grid's form."""
