"""What the web console asks of the books, beyond the reports."""
