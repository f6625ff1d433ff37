"""One module a command. Slow imports go inside the command's function, to keep --help quick."""
