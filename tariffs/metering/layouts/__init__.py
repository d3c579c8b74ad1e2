"""One reader for each way that a meter file is laid out."""
