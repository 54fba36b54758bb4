"""Every template has its Korean, in a catalogue that the usual tools keep."""

import re
from functools import cache
from string import Formatter

import pytest
from babel.messages.extract import DEFAULT_KEYWORDS, extract_from_dir
from babel.messages.frontend import parse_mapping_cfg

from railcrane.pipeline.cli.commands import dispatch
from railcrane.pipeline.text.translation import translated
from tests.support.running import ROOT, run


@cache
def templates():
    with (ROOT / "babel.cfg").open() as file:
        methods, options = parse_mapping_cfg(file)
    keywords = DEFAULT_KEYWORDS | {"phrase": None, "template": None}
    folders = ROOT / "pipeline", ROOT / "solvers"
    found = (each for top in folders for each in extract_from_dir(top, methods, options, keywords))
    return [(key, english) for _, _, english, _, key in found]


def fields_of(template):
    return {name for _, name, _, _ in Formatter().parse(template) if name}


def test_every_template_with_words_has_its_korean():
    english = [(key, text) for key, text in templates() if translated(key, text, "ko") == text]
    assert [key for key, text in english if re.search("[a-z]{2}", re.sub("{.*?}", "", text))] == [
        "app"
    ]
    assert len(templates()) > 500


def test_a_finding_takes_the_same_values_in_both_languages():
    pairs = ((key or text, text, translated(key, text, "ko")) for key, text in templates())
    # In Korean, an unsafe wagon's warning also names the rule, a broken rule has no English name,
    # and the word for what is counted stands in the sentence.
    differing = {key for key, en, ko in pairs if fields_of(en) != fields_of(ko)}
    assert differing == {"must_not_leave", "{rule}: {message}", "{count} {nouns}"}


def test_a_template_whose_english_has_changed_stays_english():
    assert translated("empty", "it is empty", "ko") == "파일이 비어 있습니다"
    assert translated("empty", "it holds nothing", "ko") == "it holds nothing"


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("unload,A,1,heavy", "숫자가 아닙니다"),
        ("unload,A,1,\nunload,B,1,", "화차 1에 A, B이(가) 들어갈 자리가 없습니다"),
        ("unload,A,1,n/a", "빈칸으로 읽었습니다"),
    ],
)
def test_findings_are_in_korean_on_the_command_line(tmp_path, capsys, rows, words):
    path = tmp_path / "train.csv"
    path.write_text(f"move,container,wagon,weight_t\n{rows}")
    dispatch(["check", str(path), "language=ko"])
    assert words in "".join(capsys.readouterr())
    record = run(tmp_path / "run", f"manifest={path}", "language=ko", "solver=fcfs")
    assert words in f"{record.message} {capsys.readouterr().out}"
