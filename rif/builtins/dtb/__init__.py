"""The built-ins of RIF Datatypes and Built-Ins, one family in each module."""
