"""The other side of the tests: what Python 3.11 makes of each source on standard input.

A source comes as a line with its length, and then its bytes. The answer is one line: `error`, or
the tree of `ast.parse`, spelled as Rust's `Debug` spells ours. With `--verdicts`, a tree is `ok`.
"""

import ast
import gc
import re
import sys
import warnings

# In a template, `$x` is the field `x`, and `$x?` is that field as an `Option`.
TEMPLATES = {
    "Module": "$body",
    "Expr": "Expr($value)",
    "Assign": "Assign($targets, $value)",
    "AugAssign": "AugAssign($target, $op, $value)",
    "AnnAssign": "AnnAssign { target: $target, annotation: $annotation, value: $value? }",
    "Delete": "Delete($targets)",
    "Return": "Return($value?)",
    "Raise": "Raise { exception: $exc?, cause: $cause? }",
    "Assert": "Assert { test: $test, message: $msg? }",
    "Global": "Global($names)",
    "Nonlocal": "Nonlocal($names)",
    "Import": "Import($names)",
    "ImportFrom": "ImportFrom { level: $level, module: $path, names: $members }",
    "alias": "Alias { path: $path, rename: $asname? }",
    "If": "If { test: $test, body: $body, otherwise: $orelse }",
    "While": "While { test: $test, body: $body, otherwise: $orelse }",
    "For": "For(For { is_async: $async, target: $target, source: $iter, body: $body,"
    " otherwise: $orelse })",
    "With": "With { is_async: $async, items: $items, body: $body }",
    "withitem": "WithItem { context: $context_expr, target: $optional_vars? }",
    "Try": "Try(Try { body: $body, handlers: $marked_handlers, otherwise: $orelse,"
    " finally: $finalbody })",
    "ExceptHandler": "Handler { is_group: $is_group, class: $type?, name: $name?, body: $body }",
    "Match": "Match($subject, $cases)",
    "match_case": "Case { pattern: $pattern, guard: $guard?, body: $body }",
    "FunctionDef": "Function(Function { decorators: $decorator_list, is_async: $async,"
    " name: $name, parameters: $parameters, returns: $returns?, body: $body })",
    "ClassDef": "Class(Class { decorators: $decorator_list, name: $name, arguments: $arguments,"
    " body: $body })",
    "arg": "Variable { name: $arg, annotation: $annotation? }",
    "Name": "Name($id)",
    "Constant": "$constant",
    "JoinedStr": "String(Format($parts))",
    "FormattedValue": "Field { value: $value, conversion: $letter?, format: $format? }",
    "Tuple": "Tuple($elts)",
    "List": "List($elts)",
    "Set": "Set($elts)",
    "Dict": "Dict($entries)",
    "GeneratorExp": "Generator($elt, $generators)",
    "ListComp": "ListComp($elt, $generators)",
    "SetComp": "SetComp($elt, $generators)",
    "DictComp": "DictComp($key, $value, $generators)",
    "comprehension": "Clause { is_async: $async, target: $target, source: $iter,"
    " conditions: $ifs }",
    "Attribute": "Attribute($value, $attr)",
    "Subscript": "Subscript($value, $slice)",
    "Slice": "Slice { lower: $lower?, upper: $upper?, step: $step? }",
    "Call": "Call($func, $arguments)",
    "Await": "Await($value)",
    "UnaryOp": "Unary($op, $operand)",
    "BinOp": "Binary($left, $op, $right)",
    "Compare": "Compare($left, $comparisons)",
    "BoolOp": "$op($values)",
    "IfExp": "Conditional { then: $body, test: $test, otherwise: $orelse }",
    "Lambda": "Lambda($parameters, $body)",
    "NamedExpr": "Walrus($target_name, $value)",
    "Starred": "Starred($value)",
    "Yield": "Yield($value?)",
    "YieldFrom": "YieldFrom($value)",
    "MatchValue": "Value($value)",
    "MatchSingleton": "Value($constant)",
    "MatchStar": "Star($name?)",
    "MatchSequence": "Sequence($patterns)",
    "MatchMapping": "Mapping($entry_patterns, $rest?)",
    "MatchClass": "Instance($cls, $argument_patterns)",
    "MatchOr": "Or($patterns)",
    "MatchAs": "$capture",
}
# Each as a format string, and the fields that fill it.
FORMATS = {
    name: (re.sub(r"\$\w+\??", "%s", template), re.findall(r"\$(\w+)(\??)", template))
    for name, template in TEMPLATES.items()
}
ESCAPES = {"\0": r"\0", "\t": r"\t", "\n": r"\n", "\r": r"\r", '"': r"\"", "\\": r"\\"}
NEEDS_ESCAPE = re.compile(r'[^ -~]|["\\]')


class Spelled(str):
    """Text that is not to be quoted."""


def variant(name, *values):
    return Spelled(f"{name}({', '.join(map(spell, values))})")


def option(value):
    return Spelled("None") if value is None else variant("Some", value)


def escape(match):
    code = 0xFFFD if 0xD800 <= ord(match[0]) < 0xE000 else ord(match[0])
    return ESCAPES.get(match[0], f"\\u{{{code:x}}}")


def spell(value):
    match value:
        case ast.AST():
            name = type(value).__name__.removeprefix("Async").replace("TryStar", "Try")
            text, fields = FORMATS.get(name, (name, ()))
            return text % tuple([spell_field(value, *field) for field in fields])
        case list() | bytes():
            return f"[{', '.join(map(spell, value))}]"
        case Spelled():
            return value
        case str():
            return f'"{NEEDS_ESCAPE.sub(escape, value)}"'
        case tuple():
            return variant("", *value)
        case float():
            return re.sub(r"e\+?(-?)0?", r"e\1", repr(value))
    return repr(value).lower()


def spell_field(node, name, is_optional):
    value = DERIVED[name](node) if name in DERIVED else getattr(node, name)
    return option(value) if is_optional else spell(value)


def constant(node):
    match value := node.value:
        case None:
            return Spelled("None")
        case bool():
            return variant("Bool", value)
        case int() if value < 2**64:
            return variant("Number", variant("Integer", value))
        case int():
            return Spelled("Number(Large)")
        case float():
            return variant("Number", variant("Float", value))
        case complex():
            return variant("Number", variant("Imaginary", value.imag))
        case str():
            return variant("String", variant("Plain", value))
        case bytes():
            return variant("String", variant("Bytes", value))
    return Spelled("Ellipsis")


def parts(node):
    return [
        variant("Literal", part.value) if isinstance(part, ast.Constant) else part
        for part in node.values
    ]


def parameters(node):
    groups = node.args
    named = groups.posonlyargs + groups.args
    defaults = [None] * (len(named) - len(groups.defaults)) + groups.defaults
    pairs = zip(named + groups.kwonlyargs, defaults + groups.kw_defaults)
    items = [variant("Named", variable, option(default)) for variable, default in pairs]
    if groups.vararg or groups.kwonlyargs:
        items.insert(len(named), variant("Star", option(groups.vararg)))
    if groups.posonlyargs:
        items.insert(len(groups.posonlyargs), Spelled("Slash"))
    if groups.kwarg:
        items.append(variant("DoubleStar", groups.kwarg))
    return items


def argument(node):
    match node:
        case ast.keyword(arg=None):
            return variant("DoubleStar", node.value)
        case ast.keyword():
            return variant("Keyword", node.arg, node.value)
        case ast.Starred():
            return variant("Star", node.value)
    return variant("Positional", node)


def arguments(node):
    items = (node.args if isinstance(node, ast.Call) else node.bases) + node.keywords
    return list(map(argument, sorted(items, key=lambda item: (item.lineno, item.col_offset))))


def marked_handlers(node):
    for handler in node.handlers:
        handler.is_group = isinstance(node, ast.TryStar)
    return node.handlers


def path(node):
    dotted = node.name if isinstance(node, ast.alias) else node.module
    return dotted.split(".") if dotted else []


def capture(node):
    if node.pattern:
        return variant("As", node.pattern, node.name)
    return variant("Capture", option(node.name))


# The fields of ours that `ast` keeps in another form.
DERIVED = {
    "constant": constant,
    "parts": parts,
    "parameters": parameters,
    "arguments": arguments,
    "marked_handlers": marked_handlers,
    "path": path,
    "capture": capture,
    "async": lambda node: "Async" in type(node).__name__ or getattr(node, "is_async", 0) == 1,
    "members": lambda node: [alias for alias in node.names if alias.name != "*"],
    "letter": lambda node: Spelled(repr(chr(node.conversion))) if node.conversion > 0 else None,
    "format": lambda node: node.format_spec and parts(node.format_spec),
    "comparisons": lambda node: list(zip(node.ops, node.comparators)),
    "target_name": lambda node: node.target.id,
    "entries": lambda node: [
        variant("Pair", key, value) if key else variant("DoubleStar", value)
        for key, value in zip(node.keys, node.values)
    ],
    "entry_patterns": lambda node: list(zip(node.keys, node.patterns)),
    "argument_patterns": lambda node: [(option(None), pattern) for pattern in node.patterns]
    + list(zip(map(option, node.kwd_attrs), node.kwd_patterns)),
}

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    # Trees have no cycles, and looking for some is slow.
    gc.disable()
    sys.setrecursionlimit(10_000)
    while length := sys.stdin.buffer.readline():
        source = sys.stdin.buffer.read(int(length)).decode("utf-8-sig")
        try:
            tree = ast.parse(source)
        except (SyntaxError, ValueError) as error:
            place = f"{getattr(error, 'lineno', 0) or 0}: {getattr(error, 'msg', error)!a}"
            print(place if "--messages" in sys.argv else "error")
        else:
            print("ok" if "--verdicts" in sys.argv else spell(tree))
