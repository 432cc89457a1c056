/* UTF-16, UTF-32 and Windows-1252 to UTF-8. iconv is not used, since Windows and WebAssembly
 * lack it. */
#include "read/text.h"

enum { REPLACEMENT = 0xfffd };

tv_encoding tv_encoding_of(tv_text bytes) {
    const unsigned char *b = (const unsigned char *)bytes.at;
    if (tv_size(bytes) < 4) return (tv_encoding){1, false};
    if ((b[0] || b[1]) && !b[2] && !b[3]) return (tv_encoding){4, false};
    if (!b[0] && !b[1] && (b[2] || b[3])) return (tv_encoding){4, true};
    if (b[0] == 0xff && b[1] == 0xfe) return (tv_encoding){2, false};
    if (b[0] == 0xfe && b[1] == 0xff) return (tv_encoding){2, true};
    /* With no mark, UTF-16 shows in the zero bytes of its digits, all on one side. */
    size_t zeros[2] = {0, 0}, size = tv_size(bytes) < 512 ? tv_size(bytes) : 512;
    for (size_t i = 0; i < size; i++) zeros[i % 2] += b[i] == 0;
    bool wide = zeros[0] > size / 8 + 4 * zeros[1] || zeros[1] > size / 8 + 4 * zeros[0];
    return (tv_encoding){wide ? 2 : 1, zeros[0] > zeros[1]};
}

static size_t put_utf8(uint32_t code, char *out) {
    static const unsigned char leads[] = {0, 0, 0xc0, 0xe0, 0xf0};
    if (code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) code = REPLACEMENT;
    size_t size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = size - 1; i > 0; i--, code >>= 6) out[i] = (char)(0x80 | (code & 0x3f));
    out[0] = (char)(leads[size] | code);
    return size;
}

static uint32_t unit_at(const char *at, tv_encoding encoding) {
    uint32_t code = 0;
    for (size_t i = 0; i < encoding.unit; i++) {
        code = code << 8 | (unsigned char)at[encoding.big_endian ? i : encoding.unit - 1 - i];
    }
    return code;
}

size_t tv_narrow(tv_text bytes, tv_encoding encoding, char *out) {
    size_t size = 0;
    while (tv_size(bytes) >= encoding.unit) {
        uint32_t code = unit_at(bytes.at, encoding);
        bytes.at += encoding.unit;
        if (code >> 10 == 0xd800 >> 10 && tv_size(bytes) >= encoding.unit &&
            unit_at(bytes.at, encoding) >> 10 == 0xdc00 >> 10) {
            code = 0x10000 + ((code & 0x3ff) << 10 | (unit_at(bytes.at, encoding) & 0x3ff));
            bytes.at += encoding.unit;
        }
        size += put_utf8(code, out + size);
    }
    /* Half a character must not vanish, or a cut number would pass for a whole one. */
    if (tv_size(bytes) > 0) out[size++] = tv_is_line_end(*bytes.at) ? '\n' : '?';
    return size;
}

size_t tv_character_size(tv_text text) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char lead = (unsigned char)*text.at;
    if (lead < 0x80) return 1;
    size_t size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (lead < 0xc0 || lead > 0xf4 || tv_size(text) < size) return 0;
    uint32_t code = lead & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((text.at[i] & 0xc0) != 0x80) return 0;
        code = code << 6 | (text.at[i] & 0x3fU);
    }
    return code >= least[size] && code <= 0x10ffff && code >> 11 != 0xd800 >> 11 ? size : 0;
}

bool tv_is_utf8(tv_text text) {
    for (size_t size; text.at < text.end; text.at += size) {
        size = tv_character_size(text);
        if (size == 0) return false;
    }
    return true;
}

static bool is_mostly_utf8(tv_text text) {
    ptrdiff_t balance = 0;
    for (size_t size; text.at < text.end; text.at += size ? size : 1) {
        size = tv_character_size(text);
        balance += (size > 1) - (size == 0);
    }
    return balance >= 0;
}

bool tv_append_windows_1252(tv_chars *chars, tv_text text) {
    static const uint16_t from_0x80[32] = {
        0x20ac, 0xfffd, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xfffd, 0x017d, 0xfffd, 0xfffd, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0xfffd, 0x017e, 0x0178};
    for (bool mixed = is_mostly_utf8(text); text.at < text.end;) {
        size_t kept = mixed ? tv_character_size(text) : 0;
        unsigned char byte = (unsigned char)*text.at;
        char bytes[4];
        size_t size = put_utf8(byte >= 0x80 && byte < 0xa0 ? from_0x80[byte - 0x80] : byte, bytes);
        tv_text character =
            kept ? (tv_text){text.at, text.at + kept} : (tv_text){bytes, bytes + size};
        if (!tv_append(chars, character)) return false;
        text.at += kept ? kept : 1;
    }
    return true;
}
