"""Files for others: the students' handout, and the imports of course systems."""
