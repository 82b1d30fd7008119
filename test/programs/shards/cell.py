class Cell:
    """Its hash leaves out the column, and the low bits of the rest are zero."""

    def __init__(self, row: int, column: int):
        self.row = row
        self.column = column

    def __eq__(self, other):
        return (self.row, self.column) == (other.row, other.column)

    def __hash__(self):
        return self.row * 1024
