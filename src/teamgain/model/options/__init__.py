"""How an option is declared, and the values that a request gives to options."""
