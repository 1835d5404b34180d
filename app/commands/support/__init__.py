"""What only the subcommands use: options, printing, launching, and the checks of `doctor`."""
