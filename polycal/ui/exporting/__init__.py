"""The Export dialog and its parts."""
