"""The calculation: a case goes in and a result comes out. No Django, and no I/O but its own rule data."""
