"""What each pair of people costs."""
