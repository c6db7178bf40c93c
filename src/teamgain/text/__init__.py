"""Messages in the user's language: gettext, and a catalogue for each language."""
