// The names that the processor gives in a generated Python module.

/** @import { Method } from "./methods.js" */
import { classesOf } from "./methods.js";

/** @param {string} text */
const wordsIn = (text) => text.trim().split(/\s+/);

const PYTHON_KEYWORDS = wordsIn(`
  False None True and as assert async await break class continue def del elif else except finally
  for from global if import in is lambda nonlocal not or pass raise return try while with yield`);

const STANDARD_MODULES = wordsIn(`
  abc aifc annotationlib antigravity argparse array ast asynchat asyncio asyncore atexit audioop
  base64 bdb binascii binhex bisect builtins bz2 calendar cgi cgitb chunk cmath cmd code codecs
  codeop collections colorsys compileall compression concurrent configparser contextlib
  contextvars copy copyreg crypt csv ctypes curses dataclasses datetime dbm decimal difflib dis
  distutils doctest email encodings ensurepip enum errno faulthandler fcntl filecmp fileinput
  fnmatch formatter fractions ftplib functools gc genericpath getopt getpass gettext glob graphlib
  grp gzip hashlib heapq hmac html http idlelib imaplib imghdr imp importlib inspect io ipaddress
  itertools json keyword lib2to3 linecache locale logging lzma mailbox mailcap marshal math
  mimetypes mmap modulefinder msilib msvcrt multiprocessing netrc nis nntplib nt ntpath nturl2path
  numbers opcode operator optparse os ossaudiodev parser pathlib pdb pickle pickletools pipes
  pkgutil platform plistlib poplib posix posixpath pprint profile pstats pty pwd py_compile pyclbr
  pydoc pydoc_data pyexpat queue quopri random re readline reprlib resource rlcompleter runpy
  sched secrets select selectors shelve shlex shutil signal site smtpd smtplib sndhdr socket
  socketserver spwd sqlite3 sre_compile sre_constants sre_parse ssl stat statistics string
  stringprep struct subprocess sunau symbol symtable sys sysconfig syslog tabnanny tarfile
  telnetlib tempfile termios test textwrap this threading time timeit tkinter token tokenize
  tomllib trace traceback tracemalloc tty turtle turtledemo types typing unicodedata unittest
  urllib uu uuid venv warnings wave weakref webbrowser winreg winsound wsgiref xdrlib xml xmlrpc
  zipapp zipfile zipimport zlib zoneinfo`);

const TAKEN_IN_CLASSES = wordsIn("Any Optional Union UNSET _OMITTED dataclasses mro");
const TAKEN_IN_METHODS = wordsIn("self Stream AsyncStream");
const TAKEN_IN_MODULES = wordsIn(`
  Any AsyncIterable AsyncIterator AsyncStream Callable Coroutine Decimal Final Generator Generic
  Iterable Iterator Literal Mapping Optional Sequence Stream TypeVar Union Unset`);

/** @param {string} text */
function spelled(text) {
  const word = text.normalize("NFKC").replace(/[^\p{L}\p{Nd}\p{Mn}\p{Mc}_]|\u2e2f/gu, "_");
  const name = /^[\p{L}_]/u.test(word) ? word : `_${word}`;
  return name.startsWith("__") ? `${name.replace(/_+/, "_").replace(/^_$/, "_x")}_` : name;
}

/**
 * Returns a name for each. Those that can stay as they are do, and the rest get underscores.
 * @param {string[]} wanted
 * @param {string[]} reserved
 */
function namesFor(wanted, reserved) {
  const taken = new Set([...PYTHON_KEYWORDS, ...reserved]);
  /** @param {string} name */
  const claim = (name) => !taken.has(name) && Boolean(taken.add(name));
  const kept = wanted.map((name) => spelled(name) === name && claim(name));
  return wanted.map((text, index) => {
    let name = spelled(text);
    while (!kept[index] && !claim(name)) name += "_";
    return name;
  });
}

/** @param {string} service */
export function moduleName(service) {
  const words = classesOf(service)
    .join("")
    .replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})|[_$]+/gu, "_");
  return namesFor([words.toLowerCase()], STANDARD_MODULES).join();
}

/** @param {string} service */
export function clientName(service) {
  return spelled(`${classesOf(service).join("")}Client`);
}

/** @param {Method} method */
export function methodName({ name, javaName, overloaded }) {
  const wanted = overloaded ? name.replace(/.*[./](?=.)/s, "") : javaName;
  return namesFor([wanted], [...TAKEN_IN_CLASSES, "_channel"]).join();
}

/** @param {{name: string}[]} params */
export function parameterNames(params) {
  const wanted = params.map(({ name }) => name);
  return namesFor(wanted, TAKEN_IN_METHODS);
}

/** @param {{name: string}[]} members */
export function attributeNames(members) {
  const wanted = members.map(({ name }) => name);
  return namesFor(wanted, TAKEN_IN_CLASSES);
}

/**
 * Returns whether a key can be written as `key=`.
 * @param {string} name
 */
export function isPlainWord(name) {
  return /^[A-Za-z]\w*$/.test(name) && !PYTHON_KEYWORDS.includes(name);
}

/**
 * Returns whether a type is sure to keep its name, beside those that the module itself uses.
 * @param {string} name
 */
export function keepsTypeName(name) {
  const isDoubtful = /^[a-z]|^[A-Z_]+$|(?:Client|Error|Exception|Iteration)$/.test(name);
  return isPlainWord(name) && !isDoubtful && !TAKEN_IN_MODULES.includes(name);
}
