"""Families beyond the paper's."""

from .covers import DoubleCover, RootedCover
from .single_class import SingleClass

ADDED_FAMILIES = (SingleClass(), RootedCover(), DoubleCover())
