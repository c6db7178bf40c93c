"""The stages that only `staff` has."""
