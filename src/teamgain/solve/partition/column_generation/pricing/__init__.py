"""The pricing problem: the teams of least reduced cost at given duals."""
