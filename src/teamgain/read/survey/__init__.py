"""What a class survey asks beside skills, from the text of the roster's columns."""
