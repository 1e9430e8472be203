"""Run against a site's own database: adds the tests' people, and prints the ids of unsubmitted drafts."""

import json
import sys

import django

if __name__ == "__main__":
    django.setup()
    from tests.measurements.builders import one_meter
    from tests.world import World

    world = World()
    drafts = [world.add_installation(f"Example plant {number}") for number in range(int(sys.argv[1]))]
    for installation in drafts:
        one_meter(world, installation)
    print(json.dumps([str(installation.pk) for installation in drafts]))
