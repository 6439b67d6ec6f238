//! NETCONF's sessions and client.
//!
//! Add to this file; do not edit what is there.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::Read;
use std::panic::{RefUnwindSafe, UnwindSafe};

use yang_models::MessageOf;
use yang_models::netconf::operations::{EditTarget, Source};
use yang_models::netconf::{
    Client, ClientError, ClientEvent, ClientSession, Deframer, Framing, Hello, Reply, Request,
    RpcError, ServerEvent, ServerSession, SessionOptions,
};
use yang_runtime::{
    ConfigEdit, Decoded, Document, Error, Extra, Filter, Operation, ReadOptions, Result, Schema,
    Struct, Warning,
};

signatures! {
    ClientError::Io => fn(std::io::Error) -> ClientError;
    ClientError::Message => fn(Error) -> ClientError;
    ClientError::Refused => fn(Vec<RpcError>) -> ClientError;
    RpcError::other_tag => fn(&RpcError) -> Option<&str>;
    Deframer::new => fn(Framing, usize) -> Deframer;
    Deframer::framing => fn(&Deframer) -> Framing;
    Deframer::set_framing => fn(&mut Deframer, Framing);
    Deframer::receive => fn(&mut Deframer, &[u8]);
    Deframer::next_message => fn(&mut Deframer) -> Result<Option<Vec<u8>>>;
    Deframer::is_between_messages => fn(&Deframer) -> bool;
    Framing::write => fn(Framing, &[u8], &mut Vec<u8>) -> Result<()>;
    Hello::BASE_1_0 => &str;
    Hello::BASE_1_1 => &str;
    Hello::supports => fn(&Hello, &str) -> bool;
    Hello::parameter => for<'s> fn(&'s Hello, &str, &str) -> Option<&'s str>;
    ClientEvent::Hello => fn(Hello) -> ClientEvent;
    |message_id, xml| ClientEvent::Reply { message_id, xml } => fn(String, Vec<u8>) -> ClientEvent;
    ClientEvent::Notification => fn(Vec<u8>) -> ClientEvent;
    ClientSession::new => fn(&SessionOptions) -> Result<ClientSession>;
    ClientSession::hello => fn(&ClientSession) -> Option<&Hello>;
    ClientSession::read_options => fn(&ClientSession) -> &ReadOptions;
    ClientSession::take_output => fn(&mut ClientSession) -> Vec<u8>;
    ClientSession::receive => fn(&mut ClientSession, &[u8]);
    ClientSession::next_event => fn(&mut ClientSession) -> Result<Option<ClientEvent>>;
    ClientSession::end_of_input => fn(&ClientSession) -> Result<()>;
    ServerEvent::Hello => fn(Hello) -> ServerEvent<yang_models::Rpc>;
    ServerEvent::Standard
        => fn(Decoded<Request<yang_models::netconf::operations::Rpc>>)
            -> ServerEvent<yang_models::Rpc>;
    ServerEvent::Request => fn(Decoded<Request<yang_models::Rpc>>) -> ServerEvent<yang_models::Rpc>;
    ServerEvent::Refused => fn(Error) -> ServerEvent<yang_models::Rpc>;
    SessionOptions::new => fn() -> SessionOptions;
    SessionOptions::without_capability => fn(SessionOptions, &str) -> SessionOptions;
    SessionOptions::max_message_size => fn(SessionOptions, usize) -> SessionOptions;
    SessionOptions::schema => fn(SessionOptions, &'static Schema) -> SessionOptions;
    SessionOptions::read_options => fn(SessionOptions, ReadOptions) -> SessionOptions;
}

calls! {
    <Client<R, W>>::connect
        => fn[R: Read, W: std::io::Write](reader: R, writer: W) -> std::result::Result<Client<R,
            W>, ClientError>;
    <Client<R, W>>::connect_with
        => fn[R: Read, W: std::io::Write](reader: R, writer: W, options: &SessionOptions)
            -> std::result::Result<Client<R, W>, ClientError>;
    <Client<R, W>>::hello => fn[R: Read, W: std::io::Write](this: &Client<R, W>) -> &Hello;
    <Client<R, W>>::warnings => fn[R: Read, W: std::io::Write](this: &Client<R, W>) -> &[Warning];
    <Client<R, W>>::device_warnings
        => fn[R: Read, W: std::io::Write](this: &Client<R, W>) -> &[RpcError];
    <Client<R, W>>::call::<T>
        => fn[R: Read, W: std::io::Write, T: Operation](this: &mut Client<R, W>, operation: T)
            -> std::result::Result<Option<T::Output>, ClientError>;
    <Client<R, W>>::get::<T>
        => fn[R: Read, W: std::io::Write, T: Document](this: &mut Client<R, W>,
            filter: Option<&Filter>) -> std::result::Result<T, ClientError>;
    <Client<R, W>>::get_config::<T>
        => fn[R: Read, W: std::io::Write, T: Document](this: &mut Client<R, W>, source: Source,
            filter: Option<&Filter>) -> std::result::Result<T, ClientError>;
    <Client<R, W>>::read::<T>
        => fn[R: Read, W: std::io::Write, T: Document](this: &mut Client<R, W>,
            operation: impl Operation) -> std::result::Result<T, ClientError>;
    <Client<R, W>>::get_schema
        => fn[R: Read, W: std::io::Write](this: &mut Client<R, W>, name: &str,
            revision: Option<&str>) -> std::result::Result<String, ClientError>;
    <Client<R, W>>::edit_config
        => fn[R: Read, W: std::io::Write](this: &mut Client<R, W>, target: EditTarget,
            edit: &ConfigEdit) -> std::result::Result<(), ClientError>;
    <Client<R, W>>::commit
        => fn[R: Read, W: std::io::Write](this: &mut Client<R, W>) -> std::result::Result<(),
            ClientError>;
    <Client<R, W>>::notification::<N>
        => fn[R: Read, W: std::io::Write, N: Document](this: &mut Client<R, W>)
            -> std::result::Result<Decoded<MessageOf<N>>, ClientError>;
    <Client<R, W>>::waiting_notifications
        => fn[R: Read, W: std::io::Write](this: &Client<R, W>) -> usize;
    <Client<R, W>>::read_options
        => fn[R: Read, W: std::io::Write](this: &Client<R, W>) -> &ReadOptions;
    <Client<R, W>>::close
        => fn[R: Read, W: std::io::Write](this: Client<R, W>) -> std::result::Result<(),
            ClientError>;
    Hello::new => fn[](capabilities: impl IntoIterator<Item: Into<String>>) -> Hello;
    Hello::capabilities => fn[](this: &Hello) -> impl Iterator<Item = &str>;
    ClientSession::send::<T>
        => fn[T: Document](this: &mut ClientSession, operation: T) -> Result<Request<T>>;
    <ServerSession<T>>::new
        => fn[T: Document](session_id: u32, options: &SessionOptions) -> Result<ServerSession<T>>;
    <ServerSession<T>>::hello => fn[T: Document](this: &ServerSession<T>) -> Option<&Hello>;
    <ServerSession<T>>::read_options => fn[T: Document](this: &ServerSession<T>) -> &ReadOptions;
    <ServerSession<T>>::take_output => fn[T: Document](this: &mut ServerSession<T>) -> Vec<u8>;
    <ServerSession<T>>::receive => fn[T: Document](this: &mut ServerSession<T>, bytes: &[u8]);
    <ServerSession<T>>::next_event
        => fn[T: Document](this: &mut ServerSession<T>) -> Result<Option<ServerEvent<T>>>;
    <ServerSession<T>>::end_of_input => fn[T: Document](this: &ServerSession<T>) -> Result<()>;
    <ServerSession<T>>::reply::<R, C>
        => fn[T: Document, R, C: Document](this: &mut ServerSession<T>, request: &Request<R>,
            reply: Reply<C>) -> Result<()>;
    <ServerSession<T>>::notify::<N>
        => fn[T: Document, N: Document](this: &mut ServerSession<T>, message: &MessageOf<N>)
            -> Result<()>;
    SessionOptions::capability
        => fn[](this: SessionOptions, uri: impl Into<String>) -> SessionOptions;
}

variants!(Framing: EndOfMessage Chunked);
fields!(Hello { session_id: Option<u32>, extra: Extra });
same_type!(ServerEvent = ServerEvent<yang_models::Rpc>);
variants!(ServerEvent<yang_models::Rpc>: Closed);
same_type!(ServerSession = ServerSession<yang_models::Rpc>);
generic_implements!([R: Send, W: Send] Client<R, W>: Send);
generic_implements!([R: Sync, W: Sync] Client<R, W>: Sync);
generic_implements!([R, W] Client<R, W>: Debug);
implements!(ClientError: Send + Sync + From<std::io::Error> + From<Error> + Display + Debug);
implements!(ClientError: std::error::Error);
implements!(Deframer: Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug);
implements!(Framing: Send + Sync + UnwindSafe + RefUnwindSafe + Copy + Debug + Eq + Hash);
implements!(Hello: Send + Sync + Clone + Struct + Debug + Eq + Default + Document);
implements!(Hello: serde::Serialize + for<'de> serde::Deserialize<'de>);
implements!(ClientEvent: Send + Sync + Clone + Debug + Eq);
implements!(ClientSession: Send + Sync + Debug);
generic_implements!([T: Send] ServerEvent<T>: Send);
generic_implements!([T: Sync] ServerEvent<T>: Sync);
generic_implements!([T: Clone] ServerEvent<T>: Clone);
generic_implements!([T: Debug] ServerEvent<T>: Debug);
generic_implements!([T: PartialEq] ServerEvent<T>: PartialEq);
generic_implements!([T: Eq] ServerEvent<T>: Eq);
generic_implements!([T] ServerSession<T>: Send + Sync);
generic_implements!([T: Debug] ServerSession<T>: Debug);
implements!(SessionOptions: Send + Sync + Clone + Debug + Default);
