"""Payment terms as text, in four steps: words.toml and tokens, terms.lark and parser, clauses, and readings."""
