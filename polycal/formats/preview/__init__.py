"""An import as the window shows it before it is made: choices, questions and effects."""
