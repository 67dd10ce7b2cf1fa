package tributary.node.internal.api;

import akka.http.javadsl.model.ContentType;
import akka.http.javadsl.model.HttpEntities;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.headers.RawHeader;
import akka.stream.javadsl.FileIO;
import akka.stream.javadsl.Source;
import akka.util.ByteString;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sends a file, or the range of it that a player or a resumed download asks for. */
final class FileReplies {
    private static final Pattern RANGE = Pattern.compile("bytes=([0-9]{1,18})-([0-9]{1,18})?");
    private static final int CHUNK_BYTES = 32 * 1024;

    private FileReplies() {}

    static HttpResponse answer(Call call, ContentType type, long size, Reply.Ranges content) {
        HttpResponse response = HttpResponse.create().addHeader(RawHeader.create("Accept-Ranges", "bytes"));
        long start = 0;
        long end = size;
        Matcher range = RANGE.matcher(call.header("Range").orElse(""));
        if (range.matches()) {
            start = Long.parseLong(range.group(1));
            end = range.group(2) == null ? size : Math.min(size, Long.parseLong(range.group(2)) + 1);
            if (start >= end) {
                throw new ApiException(416, "E_BAD_REQUEST", "the file has " + size + " bytes");
            }
            response = response.withStatus(206)
                    .addHeader(RawHeader.create("Content-Range", "bytes " + start + "-" + (end - 1) + "/" + size));
        }
        return start == end
                ? response.withEntity(type, ByteString.emptyByteString())
                : response.withEntity(
                        HttpEntities.create(type, end - start, call.guard(content.read(start, end - start))));
    }

    static Source<ByteString, ?> read(Path file, long start, long length) {
        return FileIO.fromPath(file, CHUNK_BYTES, start)
                .statefulMapConcat(() -> {
                    long[] left = {length};
                    return chunk -> {
                        ByteString wanted = chunk.take((int) Math.min(left[0], chunk.size()));
                        left[0] -= wanted.size();
                        return List.of(wanted);
                    };
                })
                .takeWhile(chunk -> !chunk.isEmpty());
    }
}
