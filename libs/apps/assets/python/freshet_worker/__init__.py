"""The Python side of Freshet. It needs only the standard library."""
