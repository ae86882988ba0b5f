from gradedmeta._devices.device import device_of
from gradedmeta._devices.study import study
from gradedmeta._files.results import as_rows
from gradedmeta._gradients.sources import profiles_of
from gradedmeta._materials.material import read_material
from gradedmeta._workflow.job import running

with running(globals()) as job:
    entry, named = job.params.device, job.params.profiles
    material = read_material(entry["material"])
    device = device_of(material, entry["gap"], entry["side"], entry["cells"], entry["depth"])
    chosen = {each["name"]: each for each in [entry["gradient"]] if each}
    sources = {each["name"]: each for each in named["sources"]} | chosen
    profiles = profiles_of(**named | {"sources": sources.values()})
    tables = study(material, device, profiles, chosen, entry["detuning"])
    job.write(**tables | {"summary": {"name": entry["name"]} | as_rows(tables["summary"])[0]})
