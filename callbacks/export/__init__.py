"""A live page in one file: `order` reads what is asked for, `contents` solves it, and `__main__` writes it."""
