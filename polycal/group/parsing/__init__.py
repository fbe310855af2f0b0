"""Values as people type them. Each kind has one parser, wherever it was typed."""
