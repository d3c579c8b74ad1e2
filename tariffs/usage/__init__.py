"""One Usage for every price, made from totals, bills, a typical shape or meter readings."""
