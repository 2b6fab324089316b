"""The generating racks of least root stress."""
