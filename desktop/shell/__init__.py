"""The frame, the open quote, tasks, and the interface that features plug into."""
