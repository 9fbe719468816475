"""What the dashboard needs from its web server: a cache, stored bundles, guards and a slow queue."""
