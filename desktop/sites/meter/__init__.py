"""A site's meter file: choosing it, its questions, and how it was read."""
