"""The default method: branch and bound with a Lagrangian bound, one tree per team size."""
