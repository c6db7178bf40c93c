"""The files beside the roster: tasks, projects, teams, ties and networks."""
