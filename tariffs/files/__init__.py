"""Reading and writing files on the user's machine."""
