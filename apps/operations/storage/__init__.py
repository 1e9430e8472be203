"""Where files are kept. Either store fails with OSError and leaves no part of a file behind."""
