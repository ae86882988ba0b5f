"""A user's name for a device or a map, as a figure shows it."""

from gradedmeta._plots import style


def label_of(name: str) -> str:
    return style.plain(name if len(name) <= 20 else f"{name[:11]}…{name[-8:]}")
