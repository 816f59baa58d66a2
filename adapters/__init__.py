"""Files in, reports out, the command line and the web console."""
