"""The web server's settings, and the command that starts it. It imports none of the dashboard."""
