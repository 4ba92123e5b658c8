"""SRGS in XML and ABNF."""

import pytest
from support import compile_text, errors_of, write

import aslgen
from aslgen.driver.compilation import Compilation
from aslgen.language.listing import list_sentences

OPENING = '<grammar xmlns="http://www.w3.org/2001/06/grammar" version="1.0" root="s">'


def xml(content, more="", prologue=""):
    return f'{prologue}{OPENING}\n<rule id="s">\n{content}</rule>{more}</grammar>'


def sentences(compilation):
    return {" ".join(words) for words in list_sentences(compilation.language, 6)}


def test_xml_with_everything():
    text = f"""
    <?xml version="1.0" encoding="ISO-8859-1"?>
    <!DOCTYPE grammar PUBLIC "-//W3C//DTD GRAMMAR 1.0//EN" "absent.dtd" [
      <!ENTITY city "Bad Hersfeld">]>
    {OPENING}
      <meta name="a" content="b"/><lexicon uri="absent.pls"/><tag>var x;</tag>
      <metadata><x:y xmlns:x="urn:x">no words</x:y></metadata>
      <rule id="s" scope="public"><example>not this</example>
        <item repeat="0-1" repeat-prob=".8" xml:lang="de">na<!-- -->ch</item>
        <one-of>
          <item weight="2">"&city;"<tag><![CDATA[ out = 1 < 2; ]]></tag></item>
          <item><token> Ko&#x308;ln &amp; "Bonn" </token></item>
        </one-of>
      </rule>
    </grammar>"""
    compilation = compile_text(text, ".grxml")
    cities = {"Bad Hersfeld", 'Köln & "Bonn"'}
    assert sentences(compilation) == cities | {f"nach {city}" for city in cities}
    assert compilation.parser.parse("Bad Hersfeld").attributes == {
        "tags": ["out = 1 < 2;"]
    }
    assert {2.0, 0.8} < {rule.weight for rule in compilation.grammar.rules}


def test_abnf_with_everything():
    text = """#ABNF 1.0 UTF-8;
    language en-US; mode voice; root $s; tag-format <semantics/1.0>;
    lexicon <absent.pls>~<application/pls+xml>;
    meta 'a;b' is "c"; http-equiv "x" is 'y';
    {var x;};
    /** @example go */
    private $s = go!en-GB <1-2 /0.5/> (/2/ "New York" {!{ {a} }!} | /.5/ $<#t> ());
    $t = mode $NULL | $VOID;
    """
    compilation = compile_text(text, ".gram")
    assert sentences(compilation) == {
        "go New York",
        "go go New York",
        "go mode",
        "go go mode",
    }
    assert compilation.parser.parse("go New York").attributes == {"tags": ["{a}"]}


def test_the_deepest_nesting_is_read():
    content = '<item repeat="1-">a' * 198 + "</item>" * 198
    assert compile_text(xml(content), ".grxml").language.rules


def test_dtmf_keys():
    text = '#ABNF 1.0;\nmode dtmf;\npublic $s = 1 star pound "*";'
    assert sentences(compile_text(text, ".abnf")) == {"1 * # *"}


def test_the_root_and_every_public_rule_are_accepted():
    text = xml("a", '<rule id="t" scope="public">b</rule><rule id="u">c</rule>')
    compilation = compile_text(text, ".xml")
    assert sentences(compilation) == {"a", "b"}
    assert "--goal s" in compilation.report.warnings[0].message
    for goal in ("s", "@root"):
        compilation = compile_text(text, ".xml", goal)
        assert sentences(compilation) == {"a"} and not compilation.report.warnings
    with pytest.raises(aslgen.InputError, match="declares no root"):
        compile_text("#ABNF 1.0; public $s = a;", ".abnf", "@root")


def test_a_quoted_token_spans_lines():
    text = '#ABNF 1.0;\npublic $s = "Saint\n\t Petersburg" <1>!ru;'
    assert sentences(compile_text(text, ".abnf")) == {"Saint Petersburg"}


def test_garbage_takes_any_words_or_none():
    text = """#ABNF 1.0; tag-format <semantics/1.0>;
    public $s = $GARBAGE [please] help $GARBAGE;"""
    parser = compile_text(text, ".abnf").parser
    for said in ("help", "um, I'd like help", "help me 2 times", "help help"):
        assert parser.parse(said).slots == {"value": "help"}
    assert parser.parse("oh please help").slots == {"value": "please help"}
    assert parser.next_words("well") == ["help", "please"]
    assert not parser.accepts("no aid")


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("#ABNF 1.0; meta 'base' is './meta/'; public $s = $<g.gram>;", "meta"),
        (
            '#ABNF 1.0; base <own/>; meta "base" is "meta/"; public $s = $<g.gram>;',
            "own",
        ),
        (
            xml('<ruleref uri="g.gram"/>', '<meta name="base" content="meta/x"/>'),
            "meta",
        ),
        (
            xml(
                '<ruleref uri="g.gram"/>', '<meta name="base" content="meta/"/>'
            ).replace("root=", 'xml:base="own/" root='),
            "own",
        ),
    ],
)
def test_a_declared_base_goes_before_that_of_meta(tmp_path, text, word):
    for name in ("own", "meta"):
        (tmp_path / name).mkdir()
        write(tmp_path / name, "g.gram", f"#ABNF 1.0; root $a; $a = {name};")
    assert sentences(Compilation(write(tmp_path, "top.srgs", text))) == {word}


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("public $s = $<g.xml>~<application/srgs>;", "is application/srgs.xml, not"),
        ("mode dtmf; public $s = $<g.xml>;", "dtmf grammar cannot refer to the voice"),
    ],
)
def test_a_reference_must_fit_its_grammar(tmp_path, rules, message):
    write(tmp_path, "g.xml", xml("a"))
    with pytest.raises(aslgen.InputError, match=message):
        sentences(Compilation(write(tmp_path, "top.gram", f"#ABNF 1.0; {rules}")))


A, B = "<item>a</item>", "<item>b</item>"
ONE, TWO = "<tag>out = 1</tag>", "<tag>out = 2</tag>"


@pytest.mark.parametrize(
    ("text", "values", "message"),
    [
        (xml(f"<one-of>{A}{ONE}{B}{TWO}</one-of>"), [1, 2], "item before it"),
        (xml(f"<one-of>{ONE}{A}{TWO}{B}</one-of>"), [1, 2], "item after it"),
        (xml(f"<one-of>{ONE}{A}{B}</one-of>"), [1, 1], "all the items"),
        (xml(f"<one-of>{A}{B}{TWO}</one-of>"), [2, 2], "all the items"),
        (
            xml(f"<one-of>{A}{B}</one-of>{ONE}").replace(
                "root=", 'scope="dialog" root='
            ),
            [1, 1],
            "scope has no effect",
        ),
        (
            '#ABNF 1.0; tag-format "semantics/1.0-literals"; public $s = a {x} | b;',
            ["x", "b"],
            "not in quotes",
        ),
    ],
)
def test_harmless_habits_get_a_warning(text, values, message):
    compilation = compile_text(text, ".srgs")
    assert [compilation.parser.parse(word).slots["value"] for word in "ab"] == values
    (warning,) = compilation.report.warnings
    assert message in warning.message


def test_references_to_local_files(tmp_path):
    write(
        tmp_path, "my cities.gram", "#ABNF 1.0; root $a; $a = x; public $b = y; $c = z;"
    )

    def referring(uri):
        return Compilation(write(tmp_path, "g.grxml", xml(f'<ruleref uri="{uri}"/>')))

    assert sentences(referring("my%20cities.gram")) == {"x"}
    assert sentences(referring("my cities.gram#b")) == {"y"}
    with pytest.raises(aslgen.InputError, match="c is not public"):
        sentences(referring("my cities.gram#c"))
    for uri in (f"{tmp_path}/my cities.gram", (tmp_path / "my cities.gram").as_uri()):
        with pytest.raises(aslgen.InputError, match="never fetched"):
            sentences(referring(uri))


def test_the_declaration_names_the_encoding(tmp_path):
    text = xml("да", prologue="<?xml version='1.0' encoding='KOI8-R'?>")
    (tmp_path / "g.grxml").write_bytes(text.encode("koi8-r"))
    assert sentences(Compilation(tmp_path / "g.grxml")) == {"да"}


@pytest.mark.parametrize(
    ("doctype", "message"),
    [
        ('[<!ENTITY e SYSTEM "{words}">]', "external entity"),
        ('[<!ENTITY % p SYSTEM "{dtd}"> %p;]', "external entity"),
        ('SYSTEM "{dtd}"', "not declared in this file"),
        ('[<!ENTITY d "a a"><!ENTITY e "&d;&d;">]', "without other entities"),
    ],
)
def test_entities_bring_nothing_in(tmp_path, doctype, message):
    words = write(tmp_path, "words.txt", "hidden")
    dtd = write(tmp_path, "own.dtd", '<!ENTITY e "hidden">')
    prologue = f"<!DOCTYPE grammar {doctype.format(words=words, dtd=dtd)}>"
    (error,) = errors_of(xml("&e;", prologue=prologue), ".grxml")
    assert message in error[2]
    assert "hidden" not in error[2]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('<ruleref special="ANY"/>', "NULL, VOID, GARBAGE"),
        ('<ruleref uri="https://grammar.invalid/g#r"/>', "never fetched"),
        ('<ruleref uri="builtin:grammar/date"/>', "digits, number and boolean"),
        ('<ruleref uri="builtin:digits?lenght=2"/>', "did you mean length?"),
        ('<ruleref uri="builtin:digits?length=two"/>', "cannot be 'two'"),
        ('<ruleref uri="builtin:digits?length=2;minlength=3"/>', "meets these"),
        ('<ruleref uri="builtin:digits?length=9999"/>', "limit of 1,000"),
        ('<ruleref uri="builtin:number?minallowed=2;maxallowed=1"/>', "no number"),
        ('<ruleref uri="builtin:boolean?language=sw"/>', "not known in sw"),
        ('<ruleref uri="s"/>', "did you mean #s?"),
        ('<ruleref uri="#t"/>', "t is not defined"),
        ("<ruleref/>", "either uri or special"),
        ('<item repeats="2">a</item>', "did you mean repeat?"),
        ('<item repeat="3-2">a</item>', "below its minimum"),
        ('<item repeat="*">a</item>', "a repeat reads"),
        (f'<item repeat="{"9" * 5000}">a</item>', "limit of 1,000"),
        ('<item repeat="0-1" repeat-prob="2">a</item>', "between 0 and 1"),
        ("<oneof/>", "did you mean one-of?"),
        ("<one-of>a<item>b</item></one-of>", "words cannot stand directly"),
        ("<one-of/>", "needs an <item>"),
    ],
    ids=lambda value: value[:30],
)
def test_xml_errors(content, message):
    (error,) = errors_of(xml(content), ".grxml")
    assert error[:2] == (3, 1)
    assert message in error[2]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (xml("<item>"), "not well-formed"),
        (xml("<item>" * 5000), "nest deeper"),
        ("<html></html>", "expected an SRGS <grammar>"),
        ("#ABNF 1.0; public $s = a*;", "write <0->"),
        ("#ABNF 1.0; root $s; root $t; $s = a; $t = b;", "already declares its root"),
        ('#ABNF 1.0; public $s = "a;', "not closed"),
        ("#ABNF 2.0; public $s = a;", "version 1.0"),
        ("#ABNF 1.0; root $t; $s = a;", "t is not defined"),
        (
            "#ABNF 1.0; base <https://grammar.invalid/>; public $s = $<g>;",
            "never fetched",
        ),
        ("", "holds no rule"),
    ],
    ids=lambda value: value[:30],
)
def test_other_errors(text, message):
    (error,) = errors_of(text, ".srgs")
    assert message in error[2]
