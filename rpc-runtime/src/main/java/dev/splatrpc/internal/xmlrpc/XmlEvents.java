package dev.splatrpc.internal.xmlrpc;

import static javax.xml.stream.XMLStreamConstants.COMMENT;
import static javax.xml.stream.XMLStreamConstants.DTD;
import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.PROCESSING_INSTRUCTION;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import dev.splatrpc.internal.message.MalformedException;
import dev.splatrpc.internal.message.Utf8Source;
import dev.splatrpc.internal.value.LongText;
import dev.splatrpc.internal.value.Meter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** StAX, set up for text from strangers: no DTD, no entities, and no flood of names. */
final class XmlEvents {
  /** The parser keeps every name that it meets, and XML-RPC needs about thirty. */
  private static final int MAX_NAMES = 256;

  private final Utf8Source source;
  private final LongText longText;
  private final XMLStreamReader xml;
  private final Set<String> names = new HashSet<>();

  XmlEvents(byte[] utf8, Meter meter) throws XMLStreamException {
    source = new Utf8Source(utf8, 0, utf8.length);
    longText = new LongText(meter);
    // The parser holds a comment, a CDATA section or an attribute whole, as chars.
    source.startToken(() -> longText, true);
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // Some writers use the ex: prefix without declaring it.
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    // Newer JDKs cap nesting at 100 and count every &amp; as an entity. Our own limits hold
    // instead.
    for (String limit :
        List.of("maxElementDepth", "maxGeneralEntitySizeLimit", "totalEntitySizeLimit")) {
      factory.setProperty("http://www.oracle.com/xml/jaxp/properties/" + limit, "0");
    }
    xml = factory.createXMLStreamReader(source);
  }

  /** Moves to the next event that is not a comment or a processing instruction. */
  int next() throws XMLStreamException {
    while (true) {
      int event = xml.next();
      source.startToken(() -> longText, true);
      if (event == DTD) {
        throw new MalformedException("a DOCTYPE is not allowed");
      } else if (event == START_ELEMENT) {
        met(xml.getLocalName());
        for (int i = 0; i < xml.getAttributeCount(); i++) {
          met(xml.getAttributePrefix(i) + xml.getAttributeLocalName(i));
        }
      } else if (event == PROCESSING_INSTRUCTION) {
        met(xml.getPITarget());
      }
      if (event != COMMENT && event != PROCESSING_INSTRUCTION) {
        return event;
      }
    }
  }

  private void met(String name) {
    if (names.add(name) && names.size() > MAX_NAMES) {
      throw new MalformedException("the XML has more than " + MAX_NAMES + " different names");
    }
  }

  /** Moves to the next tag, over white space. */
  int nextTag() throws XMLStreamException {
    int event = next();
    while (xml.isWhiteSpace()) {
      event = next();
    }
    if (event != START_ELEMENT && event != END_ELEMENT) {
      throw new XMLStreamException("expected a tag, found text", xml.getLocation());
    }
    return event;
  }

  /** Reads the text up to the next tag, and moves to that. */
  String text() throws XMLStreamException {
    List<String> pieces = new ArrayList<>();
    StringBuilder piece = new StringBuilder();
    long length = 0;
    boolean wide = false;
    for (int event = next(); event != START_ELEMENT && event != END_ELEMENT; event = next()) {
      piece.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
      // In pieces, because a builder that doubles would take twice as much again.
      if (piece.length() > LongText.FROM_BYTES) {
        length += piece.length();
        wide = wide || piece.chars().anyMatch(c -> c > 0xff);
        longText.reached(length, wide);
        pieces.add(piece.toString());
        piece.setLength(0);
      }
    }
    pieces.add(piece.toString());
    return pieces.size() == 1 ? pieces.get(0) : String.join("", pieces);
  }

  /** Reads an element that holds only text. */
  String elementText() throws XMLStreamException {
    String text = text();
    if (isStart()) {
      throw new XMLStreamException("expected text, found <" + name() + ">", xml.getLocation());
    }
    return text;
  }

  /** Checks what follows the root element. */
  void finish() throws XMLStreamException {
    while (xml.hasNext()) {
      next();
    }
  }

  boolean isStart() {
    return xml.isStartElement();
  }

  /** Returns the current tag's name, without its prefix. */
  String name() {
    String name = xml.getLocalName();
    return name.substring(name.indexOf(':') + 1);
  }

  int line() {
    return xml.getLocation().getLineNumber();
  }
}
