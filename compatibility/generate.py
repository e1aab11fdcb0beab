"""Prints Rust that uses every public item of a release, and so compiles only while none of them is broken.

Run it once for each release, on a checkout of that release:

    python3 compatibility/generate.py CHECKOUT > compatibility/released.rs

It reads rustdoc's JSON, which is unstable: this is written for format 57, that of Rust 1.95. What it prints
is stable Rust, so the check itself does not depend on the toolchain.
"""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Json = Any
# A line of Rust, or a type and one trait that it implements.
Fact = tuple[str, str]

# Each of them enables those before it.
FEATURES = ["", "gpu", "render", "viewer"]
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "UnsafeUnpin"}
HEADER = """\
//! Uses every public item of the release. Written by `generate.py`; do not edit.

#![allow(warnings)]

macro_rules! implements {
    ($type:ty: $($bound:path),+) => { const _: () = { fn check<T: $($bound +)+>() {} let _ = check::<$type>; }; };
}"""


def rustdoc(checkout: Path, feature: str) -> Json:
    target = checkout / os.environ.get("CARGO_TARGET_DIR", "target")
    cargo = ["cargo", "rustdoc", "--locked", "--lib", "--no-default-features", "--features", feature]
    flags = ["--", "-Zunstable-options", "--output-format", "json"]
    subprocess.run(cargo + flags, cwd=checkout, env=os.environ | {"RUSTC_BOOTSTRAP": "knotmesh"}, check=True)
    return json.loads((target / "doc/knotmesh.json").read_text())


def variant_of(tagged: Json) -> tuple[str, Json]:
    return (tagged, None) if isinstance(tagged, str) else next(iter(tagged.items()))


def identifier(path: str) -> str:
    return re.sub(r"\W+", "_", path.removeprefix("knotmesh::"))


class Api:
    """The public items of one build."""

    def __init__(self, crate: Json) -> None:
        self.crate = crate
        self.exports = sorted(self.walk(self.item(crate["root"]), "knotmesh"))
        # The shortest path of an item comes last, and wins.
        self.paths = {id: path for path, id in sorted(self.exports, key=lambda export: -len(export[0]))}
        self.self_type = ""

    def item(self, id: int) -> Json:
        return self.crate["index"].get(str(id))

    def walk(self, module: Json, prefix: str) -> Iterator[tuple[str, int]]:
        for id in module["inner"]["module"]["items"]:
            item = self.item(id)
            if item["visibility"] == "public":
                export = item["inner"].get("use", item)
                path, target = f"{prefix}::{export['name']}", self.item(export["id"])
                if target and "module" in target["inner"]:
                    yield from self.walk(target, path)
                else:
                    yield path, export["id"]

    def path(self, path: Json) -> str:
        name = self.paths.get(path["id"])
        if name is None or self.item(path["id"]) is None:
            # rustdoc gives the module that defines a foreign item, which is often private.
            crate, *modules, last = self.crate["paths"][str(path["id"])]["path"]
            name = f"std::{modules[0]}::{last}" if crate in ("alloc", "core", "std") else f"{crate}::{last}"
        given = path["args"]["angle_bracketed"] if path["args"] else {"args": [], "constraints": []}
        arguments = [it.get("lifetime") or self.type(it["type"]) for it in given["args"]]
        arguments += [f"{it['name']} = {self.type(it['binding']['equality']['type'])}" for it in given["constraints"]]
        return f"{name}<{', '.join(arguments)}>" if arguments else name

    def bounds(self, bounds: Json) -> str:
        kept = [it for it in bounds if "use" not in it]
        return " + ".join(it.get("outlives") or self.path(it["trait_bound"]["trait"]) for it in kept)

    def type(self, type: Json) -> str:
        match variant_of(type):
            case "generic", "Self":
                return self.self_type
            case (("generic" | "primitive"), name):
                return name
            case "resolved_path", path:
                return self.path(path)
            case "borrowed_ref", it:
                lifetime = it["lifetime"] + " " if it["lifetime"] else ""
                return f"&{lifetime}{'mut ' * it['is_mutable']}{self.type(it['type'])}"
            case "slice", element:
                return f"[{self.type(element)}]"
            case "array", it:
                return f"[{self.type(it['type'])}; {it['len']}]"
            case "tuple", members:
                return f"({', '.join(map(self.type, members))}{',' * (len(members) == 1)})"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
        raise NotImplementedError(type)

    def function(self, path: str, function: Json, outer: list[Json]) -> str:
        """A function of the same signature that calls it."""
        generics, signature = function["generics"], function["sig"]
        named = [it for it in outer + generics["params"] if not it["kind"].get("type", {}).get("is_synthetic")]
        parameters = [it["name"] for it in named]
        clauses = [(it["name"], it["kind"].get("type", {}).get("bounds")) for it in named]
        clauses += [
            (self.type(it["bound_predicate"]["type"]), it["bound_predicate"]["bounds"])
            for it in generics["where_predicates"]
        ]
        inputs = [self.type(type) for _, type in signature["inputs"]]
        output = self.type(signature["output"]) if signature["output"] else "()"
        borrows_self = inputs and signature["inputs"][0][0] == "self" and inputs[0].startswith("&")
        # A free function has no `self` for elided lifetimes to come from.
        if borrows_self and re.search(r"&(?!')|'_", output):
            parameters.insert(0, "'s")
            inputs[0] = "&'s " + inputs[0][1:]
            output = re.sub(r"&(?!')", "&'s ", output).replace("'_", "'s")
        names = [chr(ord("a") + index) for index in range(len(inputs))]
        head = f"{'const ' * function['header']['is_const']}fn {identifier(path)}"
        head += f"<{', '.join(parameters)}>" if parameters else ""
        where = ", ".join(f"{name}: {self.bounds(bounds)}" for name, bounds in clauses if bounds)
        tail = (f" -> {output}" if output != "()" else "") + (f" where {where}" if where else "")
        arguments = ", ".join(f"{name}: {type}" for name, type in zip(names, inputs))
        return f"{head}({arguments}){tail} {{ {path}({', '.join(names)}) }}"

    def fields(self, path: str, owner: str, item: Json, kind: Json) -> str:
        """Reads each public field, and builds the struct or variant if a user can."""
        form, content = variant_of(kind)
        ids = content if form == "tuple" else content["fields"] if content else []
        fields = [self.item(id) for id in ids if id is not None]
        is_whole = len(fields) == len(ids) and not (isinstance(content, dict) and content["has_stripped_fields"])
        is_open = "non_exhaustive" in item["attrs"] or not is_whole
        bindings = [f"{it['name']}: f{index}" for index, it in enumerate(fields)]
        body = [f"let _: {self.type(it['inner']['struct_field'])} = f{index};" for index, it in enumerate(fields)]
        pattern = f"{path} {{ {', '.join(bindings + ['..'] * is_open)} }}" if content or is_open else path
        body += [] if is_open else [f"let _ = {pattern};"]
        return f"fn {identifier(path)}(it: {owner}) {{ if let {pattern} = it {{ {' '.join(body)} }} }}"

    def members(self, path: str, item: Json) -> Iterator[Fact]:
        kind, inner = variant_of(item["inner"])
        lifetimes = ", ".join("'static" for _ in inner["generics"]["params"])
        owner = f"{path}<{lifetimes}>" if lifetimes else path
        if kind == "struct":
            yield self.fields(path, owner, item, inner["kind"]), ""
        else:
            variants = [self.item(id) for id in inner["variants"]]
            for it in variants:
                yield self.fields(f"{path}::{it['name']}", owner, it, it["inner"]["variant"]["kind"]), ""
            if "non_exhaustive" not in item["attrs"]:
                arms = " | ".join(f"{path}::{it['name']} {{ .. }}" for it in variants)
                yield f"fn {identifier(path)}(it: {owner}) {{ match it {{ {arms} => {{}} }} }}", ""
        for block in (self.item(id)["inner"]["impl"] for id in inner["impls"]):
            if block["blanket_impl"] or block["is_negative"]:
                continue
            self.self_type = self.type(block["for"])
            if block["trait"] is None:
                for member in map(self.item, block["items"]):
                    yield from self.uses(f"{path}::{member['name']}", member, block["generics"]["params"])
            elif block["trait"]["path"].split("::")[-1] not in UNSTABLE_TRAITS:
                yield re.sub(r"'\w+", "'static", self.self_type), self.path(block["trait"])

    def uses(self, path: str, item: Json, outer: list[Json]) -> Iterator[Fact]:
        match variant_of(item["inner"]):
            case "function", function:
                yield self.function(path, function, outer), ""
            case (("constant" | "assoc_const"), constant):
                yield f"const _: {self.type(constant['type'])} = {path};", ""
            case "type_alias", alias:
                yield f"const _: fn({path}) -> {self.type(alias['type'])} = |it| it;", ""
            case (("struct" | "enum"), _):
                yield from self.members(path, item)
            case kind, _:
                raise NotImplementedError(f"{path} is a {kind}")

    def facts(self) -> Iterator[Fact]:
        for path, id in self.exports:
            if self.item(id) and self.paths[id] == path:
                yield from self.uses(path, self.item(id), [])
            else:
                yield f"use {path} as _;", ""


def listing(builds: list[Json]) -> Iterator[str]:
    facts = [list(Api(build).facts()) for build in builds]
    listed: set[Fact] = set()
    yield HEADER
    for index, feature in enumerate(FEATURES):
        # A feature can take an auto trait away, so a fact is listed from where it always holds.
        new = [it for it in facts[index] if it not in listed and all(it in later for later in facts[index:])]
        listed.update(new)
        traits: dict[str, set[str]] = {}
        for head, trait in new:
            traits.setdefault(head, set()).update([trait] if trait else [])
        yield f'\n#[cfg(feature = "{feature}")]\nmod {feature} {{' if feature else "\nmod always {"
        for head, names in traits.items():
            yield f"    implements!({head}: {', '.join(sorted(names))});" if names else f"    {head}"
        yield "}"


if __name__ == "__main__":
    print("\n".join(listing([rustdoc(Path(sys.argv[1]), feature) for feature in FEATURES])))
