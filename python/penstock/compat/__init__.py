"""Other libraries' functions, with their arguments, results and errors, on Penstock's solver."""
