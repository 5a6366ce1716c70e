"""The complex order ticket."""
