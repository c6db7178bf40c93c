"""Several teams at once: splitting a class, and staffing projects."""
