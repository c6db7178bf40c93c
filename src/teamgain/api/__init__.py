"""The functions of the library. The command and the page call these too."""
