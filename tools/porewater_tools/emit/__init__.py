"""From chapters to files: NumPy modules and the handbook. Nothing here knows any soil."""
