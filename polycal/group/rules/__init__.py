"""The rules that close times."""
