package dev.splatrpc;

import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What a builder has been given for one endpoint. What the endpoint takes over from the server is
 * listed with the default endpoint alone.
 *
 * @param hosted whether the path is that of a {@link HostedEndpoint}, and not on the server's port
 * @param methods the methods that it serves; a fallback counts as one with the name {@code *}
 * @param guarded the names of those that have a guard, or declare a permission
 */
public record Exposure(
    String path,
    boolean hosted,
    List<Signature<?>> methods,
    Set<String> guarded,
    Optional<Authenticator> authenticator,
    Optional<Authorizer> authorizer,
    List<Interceptor> interceptors) {}
