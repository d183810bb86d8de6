"""What each exercise's check expects, by number. The worked solutions are in the lessons."""

from . import bounds, design, networks, switching

EXERCISES = networks.EXERCISES | bounds.EXERCISES | switching.EXERCISES | design.EXERCISES
