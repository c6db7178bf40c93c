"""Which rows are people, which belong together, and what each person claims."""
