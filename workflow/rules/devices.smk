# Devices to build.

DEVICES = by_slug(settings["devices"])
DEVICE_TABLES = {
    "symmetric": ["summary", "ranking", "layers", "field"],
    "monotonic": ["summary", "ranking", "layers", "field", "spectrum", "rainbow"],
}


for family in FAMILIES:
    of_family = [name for name, device in DEVICES.items() if device["family"] == family]

    rule:
        """A stack to build, with its full-wave check."""
        name:
            f"device_{family}"
        output:
            **{table: f"results/devices/{{device}}/{table}.csv" for table in DEVICE_TABLES[family]},
        wildcard_constraints:
            device=one_of(of_family),
        params:
            device=lambda wildcards: DEVICES[wildcards.device],
            profiles=members(family),
        script:
            "../scripts/device.py"
