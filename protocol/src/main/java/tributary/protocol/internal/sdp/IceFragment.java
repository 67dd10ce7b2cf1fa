package tributary.protocol.internal.sdp;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The body of a WHEP PATCH (RFC 8840). Its candidates are not read, for the reason that an offer's are not. */
public final class IceFragment {
    private static final Pattern USER = Pattern.compile("(?m)^a=ice-ufrag:([\\x21-\\x7e]{1,256})[ \\t]*$");
    private static final Pattern PASSWORD = Pattern.compile("(?m)^a=ice-pwd:[\\x21-\\x7e]");

    private IceFragment() {}

    /** The viewer's ICE user name, if the fragment gives credentials. Another than before asks for a restart. */
    public static Optional<String> iceUser(String fragment) {
        Matcher user = USER.matcher(fragment);
        return user.find() && PASSWORD.matcher(fragment).find() ? Optional.of(user.group(1)) : Optional.empty();
    }
}
