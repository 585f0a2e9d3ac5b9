package dev.splatrpc.spring;

import dev.splatrpc.Authenticator;
import dev.splatrpc.Authorizer;
import dev.splatrpc.CallObserver;
import dev.splatrpc.Interceptor;
import org.springframework.beans.factory.ObjectProvider;

/**
 * The beans that guard, wrap or see the server's calls. They are injected, and not looked up, so
 * that one which is no default candidate is left out.
 */
record GuardBeans(
    ObjectProvider<Authenticator> authenticators,
    ObjectProvider<Authorizer> authorizers,
    ObjectProvider<Interceptor> interceptors,
    ObjectProvider<CallObserver> observers) {}
