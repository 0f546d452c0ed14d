"""What each column holds, and in what unit. `columns` runs the steps."""
