"""The one usage editor of every tab: a year's total, bills or a meter file."""
