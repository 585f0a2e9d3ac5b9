package dev.splatrpc.internal.xmlrpc;

import static javax.xml.stream.XMLStreamConstants.COMMENT;
import static javax.xml.stream.XMLStreamConstants.DTD;
import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.PROCESSING_INSTRUCTION;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import dev.splatrpc.internal.message.MalformedException;
import dev.splatrpc.internal.message.Utf8Source;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** StAX, set up for text from strangers: no DTD, no entities, and no flood of names. */
final class XmlEvents {
  /** The parser keeps every name that it meets, and XML-RPC needs about thirty. */
  private static final int MOST_NAMES = 256;

  private final XMLStreamReader xml;
  private final Set<String> names = new HashSet<>();

  XmlEvents(byte[] utf8) throws XMLStreamException {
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
    xml = factory.createXMLStreamReader(new Utf8Source(utf8, 0, utf8.length));
  }

  /** Moves to the next event that is not a comment or a processing instruction. */
  int next() throws XMLStreamException {
    while (true) {
      int event = xml.next();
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
    if (names.add(name) && names.size() > MOST_NAMES) {
      throw new MalformedException("the XML has more than " + MOST_NAMES + " different names");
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
    StringBuilder text = new StringBuilder();
    for (int event = next(); event != START_ELEMENT && event != END_ELEMENT; event = next()) {
      text.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
    }
    return text.toString();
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
