# Filled in with the readers' library.
