"""Changes to the library that can be taken back. Each makes its change, and returns what undoes it."""

from collections.abc import Callable, Sequence

from app.library.records import name_key
from app.library.store import Library
from vision.frame import Image

Undo = Callable[[], object]


def teach(library: Library, name: str, images: Sequence[Image], about: str | None) -> Undo:
    known = next((each for each in library.objects() if name_key(each.name) == name_key(name)), None)
    earlier = set(library.views(name)) if known else set()
    library.add_views(name, images, about)
    added = [view.id for view in library.views(name) if view not in earlier]

    def undo() -> None:
        if known is None:
            library.trash.delete_objects([name])
            return
        library.describe(name, known.about)
        if added:
            library.trash.delete_views(added)

    return undo


def describe(library: Library, name: str, about: str) -> Undo:
    earlier = library.object(name).about
    library.describe(name, about)
    return lambda: library.describe(name, earlier)


def rename(library: Library, name: str, new_name: str) -> Undo:
    library.rename(name, new_name)
    return lambda: library.rename(new_name, name)


def forget(library: Library, name: str) -> Undo:
    deleted = library.trash.delete_objects([name])
    return lambda: library.trash.undo(deleted)


def tell_apart(library: Library, name: str, image: Image) -> Undo:
    """Record that a picture does not show `name`."""
    number = library.add_counter_view(name, image)
    return lambda: None if number is None else library.remove_counter_view(number)
