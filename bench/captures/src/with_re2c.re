// The logs with re2c's tags, by the fastest method in its manual: a sentinel and no bounds checks.

use crate::fold;

const ABSENT: usize = usize::MAX;

/*!re2c
re2c:define:YYCTYPE = u8;
re2c:define:YYPEEK = "*input.add(cursor)";
re2c:define:YYSKIP = "cursor += 1;";
re2c:define:YYBACKUP = "marker = cursor;";
re2c:define:YYRESTORE = "cursor = marker;";
re2c:define:YYSTAGP = "@@{tag} = cursor;";
re2c:define:YYSTAGN = "@@{tag} = ABSENT;";
re2c:define:YYSHIFTSTAG = "@@{tag} = @@{tag}.wrapping_add_signed(@@{shift});";
re2c:yyfill:enable = 0;
re2c:sentinel = 0;

digit = [0-9];
word = [^ \n\x00]+;
quoted = [^"\n\x00]*;
*/

/// `text` ends in a NUL.
pub fn access(text: &str) -> u64 {
    assert!(text.ends_with('\0'));
    let part = |start, end| unsafe { text.get_unchecked(start..end) };
    let (input, mut cursor, mut marker, mut sum) = (text.as_ptr(), 0, 0, 0);
    let [mut a, mut b, mut c, mut d, mut e, mut f, mut g, mut h, mut i] = [0_usize; 9];
    let [mut j, mut k, mut l, mut m, mut n, mut o, mut p, mut q, mut r] = [0_usize; 9];
    /*!stags:re2c:access format = "let mut @@ = ABSENT;"; */
    'lex: loop {
        /*!local:re2c:access
        @a [0-9.]+ @b " - " @c word @d " [" @e [^\]\n\x00]+ @f "] \"" @g [A-Z]+ @h " " @i word @j
        " HTTP/" digit "." digit "\" " @k digit{3} @l " " @m digit+ @n
        " \"" @o quoted @p "\" \"" @q quoted @r "\"\n" {
            sum = fold(sum, [
                part(a, b), part(c, d), part(e, f), part(g, h), part(i, j), part(k, l), part(m, n),
                part(o, p), part(q, r),
            ]);
            continue 'lex;
        }
        [\x00] { return sum; }
        * { panic!("no line at {cursor}"); }
        */
    }
}

/// `text` ends in a NUL.
pub fn service(text: &str) -> u64 {
    assert!(text.ends_with('\0'));
    let part = |start, end| unsafe { text.get_unchecked(start..end) };
    let (input, mut cursor, mut marker, mut sum) = (text.as_ptr(), 0, 0, 0);
    let [mut a, mut b, mut c, mut d, mut e, mut f, mut g, mut h, mut i, mut j, mut k, mut l] = [0_usize; 12];
    /*!stags:re2c:service format = "let mut @@ = ABSENT;"; */
    'lex: loop {
        /*!local:re2c:service
        @a digit{4} "-" digit{2} "-" digit{2} @b "T" @c [0-9:.]+ @d "Z " @e [A-Z]+ @f " "
        @g [a-z0-9.]+ @h ("[" @i digit+ @j "]")? ": " @k [^\n\x00]* @l "\n" {
            let process = if j == ABSENT { part(g, h) } else { part(i, j) };
            sum = fold(sum, [part(a, b), part(c, d), part(e, f), part(g, h), process, part(k, l)]);
            continue 'lex;
        }
        [\x00] { return sum; }
        * { panic!("no line at {cursor}"); }
        */
    }
}
