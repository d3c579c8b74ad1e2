"""What the readers of all layouts share: tables, headings, stamps, numbers and clocks."""
