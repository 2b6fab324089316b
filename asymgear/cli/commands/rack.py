"""`asymgear rack`."""

from asymgear.cli.options import DesignArgument, Force, Json, Out, Set, read_design
from asymgear.cli.output import note, print_json, say, warn


def command(
    design: DesignArgument, out: Out = None, force: Force = False, settings: Set = None, as_json: Json = False
) -> None:
    """Find the generating racks of least root stress.

    One for each gear and one for both, beside the free fillet. Writes rack.json and rack.png to a new folder under
    runs/, or to --out.
    """
    from asymgear.cli.output import show_tables
    from asymgear.cli.results_folder import results_folder
    from asymgear.studies.rack.result import rack_tables
    from asymgear.studies.rack.study import generating_rack

    loaded = read_design(design, settings)
    with results_folder(out, f"rack {loaded.name}") as folder:
        note("Searching the racks' angles, then the free fillets.")
        study = generating_rack(loaded, out=folder, overwrite=force)
    warn(study.warnings)
    if as_json:
        print_json(study.to_dict() | {"files": study.files})
    else:
        show_tables(rack_tables(study))
        say("\n".join(f"Wrote {path}" for path in study.files))
