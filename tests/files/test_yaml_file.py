import contextlib

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from gradedmeta import InputError
from gradedmeta._files.yaml_file import read_yaml

BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(25))


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("1e-3", 0.001),
        ("1E+3", 1000.0),
        ("-.5", -0.5),
        ("010", 10),
        ("no", "no"),
        ("1:30", "1:30"),
        ("2024-02-30", "2024-02-30"),
        ("TRUE", True),
        ("", None),
        ("'1e-3'", "1e-3"),
        ("!!float 1", 1),
        ("!!str 1", "1"),
        ("−1e−3", -0.001),
        ("“x**2”", "x**2"),
        ("\u00a01\u00a0", 1),
        ("\t1\t# note", 1),
        ("0,5", 0.5),
        ("2,5e-3", 0.0025),
        ("[1,2,3]", [1, 2, 3]),
        ("[0.1,0.2, 1]", [0.1, 0.2, 1]),
        ("[‘a’, ‘b’]", ["a", "b"]),
        ("\n\t- b: 1\n\t  c: 2", [{"b": 1, "c": 2}]),
        ("\n  – 1\n  – 2", [1, 2]),
        ("{name: 1.10, on: 1}", {"name": "1.10", "on": 1}),
        ("[&d {b: 1, c: 1}, {c: 2, <<: *d}]", [{"b": 1, "c": 1}, {"b": 1, "c": 2}]),
    ],
)
def test_values_are_what_was_meant(saved, typed, value):
    result = read_yaml(saved(f"a: {typed}\n"))["a"]
    assert result == value
    assert type(result) is type(value)


@pytest.mark.parametrize("text", ["", "# nothing\n", "---\n", "{}", "```yaml\n```"])
def test_empty_file(saved, text):
    assert read_yaml(saved(text)) == {}


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("a: 1\nb: 2\na: 3", 3, "already given on line 1"),
        ("a: 1\n---\nb: 2", 3, "second document"),
        ("- 1", 1, "key: value"),
        ("a:1", 1, "space after"),
        ("a: 1\nb 2\nc: 3", 2, "not valid YAML"),
        ("a: 1\nb: [1, 2\nc: 3", 2, "Close each"),
        ("a: 1\nb: 'open\nc: 3", 2, "Close each"),
        ('a: "C:\\Users\\g.csv"', 1, "single quotes"),
        ('a: "\\UFFFFFFFF"', 1, "not valid YAML"),
        ('"\\UFFFFFFFF": 1', 1, "not valid YAML"),
        ("a: *b", 1, "undefined alias"),
        ("# сталь\nname: сталь".encode("cp1251"), 2, "unknown code page"),
        ("a: “open", 1, "curly quote"),
        ("a: 1\nb: \x7f", 2, "U+007F"),
        ("a:\n  b: 1\n\tc: 2", 3, "tabs and spaces"),
        ("a: !!python/name:os.getcwd", 1, "tag"),
        ("a: {{b}}", 1, "key must be a word"),
        ("a: 1\nb: 2,5", 2, "decimals, thousands or a list"),
        ("a: 1,000", 1, "decimals, thousands or a list"),
        ("a: [0,5]", 1, "one number or two"),
        ("a: [1,5, 2,5]", 1, "one number or two"),
        ("a: [1,5; 2,5]", 1, "one number or two"),
        ("a: [1,000]", 1, "one number or two"),
        ("a: {b: 2,5 mm}", 1, "one number or two"),
        ("a: &a [*a]", 1, "contains itself"),
        pytest.param("a: " + "[" * 500, 1, "levels deep", id="deep"),
        pytest.param(BOMB, 1, "counting aliases", id="bomb"),
    ],
)
def test_faults_name_the_line(refusal, text, line, words):
    message = refusal(read_yaml, text)
    assert message.startswith(f"line {line}: ")
    assert words in message


WORDS = st.text("abc", min_size=1, max_size=4)
LEAVES = st.none() | st.booleans() | st.integers(-(10**9), 10**9) | st.floats(allow_nan=False)
VALUES = st.recursive(LEAVES | WORDS, lambda inner: st.lists(inner) | st.dictionaries(WORDS, inner))


@given(st.dictionaries(WORDS, VALUES, max_size=4), st.booleans())
def test_reads_what_pyyaml_writes(saved, data, inline):
    assert read_yaml(saved(yaml.safe_dump(data, default_flow_style=inline))) == data


@settings(max_examples=150)
@given(st.text("a01,.:-[]{}&*!?|'\"“<#\t\n ", max_size=25))
def test_any_text_is_read_or_refused(saved, text):
    with contextlib.suppress(InputError):
        assert isinstance(read_yaml(saved("k: " + text)), dict)
