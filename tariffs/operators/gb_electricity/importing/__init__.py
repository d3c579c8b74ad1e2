"""Tables from the workbooks that the distributors and the system operator publish."""
