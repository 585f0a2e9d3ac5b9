package dev.splatrpc.internal.format;

import static javax.xml.stream.XMLStreamConstants.COMMENT;
import static javax.xml.stream.XMLStreamConstants.DTD;
import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.PROCESSING_INSTRUCTION;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Numbers;
import dev.splatrpc.internal.value.Texts;
import dev.splatrpc.internal.value.Tree;
import java.nio.charset.CharacterCodingException;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.MissingResourceException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Reads one XML-RPC document with StAX, into values as a {@link Tree} holds them. It refuses any
 * DTD.
 */
final class XmlParser {
  record Call(String method, List<?> params) {}

  private interface Body<T> {
    T read() throws XMLStreamException;
  }

  private static final Pattern DATE =
      Pattern.compile(
          "(\\d{4})-?(\\d\\d)-?(\\d\\d)T(\\d\\d):?(\\d\\d):?(\\d\\d)(\\.\\d{1,9})?(Z|[+-]\\d\\d(?::?\\d\\d)?)?");

  private final XmlRpcFormat format;
  private final XMLStreamReader xml;

  XmlParser(XmlRpcFormat format, byte[] utf8) {
    this.format = format;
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
    try {
      xml = factory.createXMLStreamReader(new Utf8Source(utf8, 0, utf8.length));
    } catch (XMLStreamException e) {
      throw malformed(e);
    }
  }

  Call call() {
    return document(
        "methodCall",
        () -> {
          String method = null;
          List<?> params = List.of();
          while (xml.nextTag() == START_ELEMENT) {
            if (name().equals("methodName")) {
              method = xml.getElementText().strip();
            } else {
              params = params();
            }
          }
          if (method == null) {
            throw invalid("<methodName> is missing");
          }
          return new Call(method, params);
        });
  }

  /** Returns a list of the one result, or the struct of a fault. */
  Object response() {
    return document(
        "methodResponse",
        () -> {
          Object outcome;
          if (xml.nextTag() == START_ELEMENT && name().equals("fault")) {
            outcome = child(0) instanceof Tree.Members fault ? fault : new Tree.Members();
          } else {
            List<?> params = params();
            outcome = params.isEmpty() ? Collections.singletonList(null) : params.subList(0, 1);
          }
          end();
          return outcome;
        });
  }

  private <T> T document(String root, Body<T> body) {
    try {
      while (xml.next() != START_ELEMENT) {
        if (xml.getEventType() == DTD) {
          throw new MalformedException("a DOCTYPE is not allowed");
        }
      }
      expect(root);
      T value = body.read();
      while (xml.hasNext()) {
        xml.next();
      }
      return value;
    } catch (XMLStreamException e) {
      throw malformed(e);
    } catch (MissingResourceException e) {
      // The JDK's parser lacks the text of some of its own errors.
      throw new MalformedException("the XML is not well-formed");
    }
  }

  private List<?> params() throws XMLStreamException {
    expect("params");
    List<@Nullable Object> values = new ArrayList<>();
    while (xml.nextTag() == START_ELEMENT) {
      expect("param");
      values.add(child(2));
    }
    return values;
  }

  /** Reads the one value inside the current element, and leaves that element. */
  private @Nullable Object child(int depth) throws XMLStreamException {
    xml.nextTag();
    Object value = value(depth);
    end();
    return value;
  }

  private @Nullable Object value(int depth) throws XMLStreamException {
    expect("value");
    StringBuilder bare = new StringBuilder();
    for (int event = xml.next(); event != END_ELEMENT; event = xml.next()) {
      if (event == START_ELEMENT) {
        if (!bare.toString().isBlank()) {
          throw invalid("<value> holds both text and <" + name() + ">");
        }
        Object value = typed(depth);
        end();
        return value;
      } else if (event != COMMENT && event != PROCESSING_INSTRUCTION) {
        bare.append(xml.getText());
      }
    }
    return bare.toString();
  }

  private @Nullable Object typed(int depth) throws XMLStreamException {
    String type = name();
    if (type.equals("array") || type.equals("struct")) {
      if (depth >= format.limits().get(Limit.DEPTH)) {
        throw format.limits().exceeded(Limit.DEPTH);
      }
      return type.equals("array") ? array(depth + 1) : struct(depth + 1);
    }
    String text = xml.getElementText();
    try {
      return scalar(type, text);
    } catch (IllegalArgumentException | DateTimeException e) {
      throw invalid("<" + type + "> cannot hold " + Texts.quote(text));
    }
  }

  private @Nullable Object scalar(String type, String text) {
    return switch (type) {
      case "string" -> text;
      case "nil" -> null;
      case "int", "i1", "i2", "i4", "i8", "biginteger" ->
          Numbers.narrow(Numbers.toInteger(Numbers.parse(text.strip(), format.limits())));
      case "double", "float", "bigdecimal" -> Numbers.parse(text.strip(), format.limits());
      case "base64" -> AbstractReader.base64(text);
      case "dateTime.iso8601", "dateTime" -> date(text.strip());
      case "boolean" ->
          switch (text.strip()) {
            case "1", "true" -> true;
            case "0", "false" -> false;
            default -> throw new IllegalArgumentException();
          };
      default -> throw invalid("<" + type + "> is not a type");
    };
  }

  private OffsetDateTime date(String text) {
    Matcher parts = DATE.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException();
    }
    String offset = parts.group(8);
    LocalDateTime local = LocalDateTime.parse(parts.replaceFirst("$1-$2-$3T$4:$5:$6$7"));
    return local.atZone(offset == null ? format.zone() : ZoneOffset.of(offset)).toOffsetDateTime();
  }

  private List<?> array(int depth) throws XMLStreamException {
    List<@Nullable Object> items = new ArrayList<>();
    if (xml.nextTag() == START_ELEMENT) {
      expect("data");
      while (xml.nextTag() == START_ELEMENT) {
        items.add(value(depth));
      }
      end();
    }
    return items;
  }

  private Tree.Members struct(int depth) throws XMLStreamException {
    Tree.Members members = new Tree.Members();
    while (xml.nextTag() == START_ELEMENT) {
      expect("member");
      if (xml.nextTag() == START_ELEMENT && name().equals("name")) {
        members.add(xml.getElementText(), child(depth));
      } else {
        Object value = value(depth);
        xml.nextTag();
        expect("name");
        members.add(xml.getElementText(), value);
        end();
      }
    }
    return members;
  }

  private String name() {
    String name = xml.getLocalName();
    return name.substring(name.indexOf(':') + 1);
  }

  private void expect(String name) {
    if (!xml.isStartElement() || !name().equals(name)) {
      throw invalid(
          "expected <" + name + ">, found <" + (xml.isStartElement() ? "" : "/") + name() + ">");
    }
  }

  private void end() throws XMLStreamException {
    if (xml.nextTag() != END_ELEMENT) {
      throw invalid("<" + name() + "> does not belong here");
    }
  }

  private RpcException invalid(String problem) {
    return new RpcException(
        RpcException.INVALID_REQUEST,
        "Invalid XML-RPC at line "
            + xml.getLocation().getLineNumber()
            + ": "
            + Texts.clip(problem, 200));
  }

  private static RpcException malformed(XMLStreamException e) {
    return new MalformedException(
        e.getNestedException() instanceof CharacterCodingException
            ? "the text is not UTF-8; name its encoding in the XML declaration"
            : Texts.describe(e).replace('\n', ' '));
  }
}
