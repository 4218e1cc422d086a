"""The seminar in the app. The lessons themselves are in `irgeo_core.teaching`."""
