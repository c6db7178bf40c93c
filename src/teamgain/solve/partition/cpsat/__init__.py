"""A split as a constraint model, solved by OR-Tools CP-SAT. Importing it takes a moment."""
