"""layers.py FILE...: holds the includes of C++ files to the order of the layers. Run it in the project's root."""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# What a folder may include besides itself. The longest folder that holds a file decides.
MAY_INCLUDE = {
    "include/lazyta": "",
    "include/internal": "include",
    "zones": "include",
    "frontend": "include",
    "semantics": "include zones frontend",
    "checker": "include zones frontend/network semantics",
    "certifier": "include frontend semantics/steps",
    "api": "include zones frontend semantics checker",
    "apps/platform": "include checker/platform",
    "apps/formats": "include frontend apps/platform",
    "apps/web": "include frontend apps/platform apps/formats",
    "apps/cli": "include frontend checker/evidence/certificate.hpp apps",
}
# All that these run is trusted, so their rule also holds for every header that they reach, and for its source file.
TRUSTED = ("certifier",)
PUBLIC = "include/lazyta"
NOT_LAYERS = ("tests", "benchmarks", "examples", "cmake")
# Any other header in angle brackets is the standard library's if it is a bare name, and otherwise the system's.
LIBRARIES = ("CLI/", "fmt/", "hwy/", "nlohmann/", "pugixml.hpp", "spdlog/", "tao/", "utf8.h", "xbyak/",
             "xxhash.h")


def within(file: Path, *folders: str) -> bool:
    return any(file.is_relative_to(folder) for folder in folders)


def includes(file: Path) -> Iterator[tuple[int, str, bool]]:
    """The line and the name of each, and whether it is in quotes."""
    for line, text in enumerate(file.read_text(encoding="utf-8").splitlines(), 1):
        if found := re.match(r'\s*#\s*include\s*(["<])([^">]+)', text):
            yield line, found[2], found[1] == '"'


def own_header(name: str) -> Path | None:
    return next((path for path in (Path(name), Path("include", name)) if path.is_file()), None)


def reached_from(header: Path) -> set[Path]:
    reached: set[Path] = set()
    waiting = [header]
    while waiting:
        file = waiting.pop()
        if file not in reached and file.is_file():
            reached.add(file)
            waiting += [file.with_suffix(".cpp"), *filter(None, (own_header(name) for _, name, _ in includes(file)))]
    return reached


def fault_of(file: Path, layer: str | None, name: str, quoted: bool) -> str | None:
    header = own_header(name)
    if ".." in name.split("/") or (quoted and not header and layer):
        return "is not named from the project's root or from include/"
    if not layer:
        return None
    if header:
        allowed = (layer, *MAY_INCLUDE[layer].split())
        if not within(header, *allowed):
            return f"is out of reach of {layer}/"
        if layer in TRUSTED and not within(header, layer):
            if barred := sorted(path for path in reached_from(header) if not within(path, *allowed)):
                return f"leads to {barred[0]}, which is out of reach of {layer}/"
    elif not re.fullmatch(r"\w+", name):
        if layer == PUBLIC:
            return "is not in the standard library, which is all that a public header may need"
        if not name.startswith(LIBRARIES) and "platform" not in file.parent.parts:
            return "is a system header, which belongs in a platform/ folder"
    return None


def faults(file: Path) -> Iterator[str]:
    layer = max((folder for folder in MAY_INCLUDE if within(file, folder)), key=len, default=None)
    if not layer and not within(file, *NOT_LAYERS):
        yield f"{file}: its folder has no rule in scripts/layers.py"
    for line, name, quoted in includes(file):
        if fault := fault_of(file, layer, name, quoted):
            yield f"{file}:{line}: {name} {fault}"


if __name__ == "__main__":
    sys.exit("\n".join(fault for name in sys.argv[1:] for fault in faults(Path(name))) or None)
